/** The audit log. */
@NullMarked
package dev.keyward.dashboard.audit;

import org.jspecify.annotations.NullMarked;
