/** The end user's key page. */
@NullMarked
package dev.keyward.dashboard.portal;

import org.jspecify.annotations.NullMarked;
