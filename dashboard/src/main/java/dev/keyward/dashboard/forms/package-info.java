/** Posted forms, and the forms for settings, which follow from the tables of fields. */
@NullMarked
package dev.keyward.dashboard.forms;

import org.jspecify.annotations.NullMarked;
