/** How a browser's request reaches its page: routes, sessions, and who is visiting. */
@NullMarked
package dev.keyward.dashboard.visits;

import org.jspecify.annotations.NullMarked;
