/** Starting and ending sessions. */
@NullMarked
package dev.keyward.dashboard.signin;

import org.jspecify.annotations.NullMarked;
