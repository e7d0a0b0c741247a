/** What administrators and end users can do, as typed methods. The routes and the pages both call them, and each method
 * requires its own right. */
@NullMarked
package dev.keyward.api.operations;

import org.jspecify.annotations.NullMarked;
