/** The replays topic, whose order decides which attempt at a write goes to the API, and which keeps the answers. */
@NullMarked
package dev.keyward.proxy.replays;

import org.jspecify.annotations.NullMarked;
