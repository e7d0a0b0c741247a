/** The administrator's pages and the end user's key page. They call the operations that the API's routes call, so no rule or right is written twice. */
@NullMarked
package dev.keyward.dashboard;

import org.jspecify.annotations.NullMarked;
