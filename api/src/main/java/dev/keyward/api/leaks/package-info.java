/** Reports of leaked secrets, from anyone who holds one and from GitHub. No answer depends on the secret. */
@NullMarked
package dev.keyward.api.leaks;

import org.jspecify.annotations.NullMarked;
