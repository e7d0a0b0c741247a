/** Carries one request to the API and its answer back, on an I/O thread that it never blocks. */
@NullMarked
package dev.keyward.proxy.forward;

import org.jspecify.annotations.NullMarked;
