/** What every page renders with: responses, the frame, addresses and formats. The templates are in {@code src/main/jte}. */
@NullMarked
package dev.keyward.dashboard.html;

import org.jspecify.annotations.NullMarked;
