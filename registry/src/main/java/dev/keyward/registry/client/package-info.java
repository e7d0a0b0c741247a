/** The api node's side of a write: sending commands, and waiting for their replies. */
@NullMarked
package dev.keyward.registry.client;

import org.jspecify.annotations.NullMarked;
