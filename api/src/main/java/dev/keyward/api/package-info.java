/** All HTTP. {@link dev.keyward.api.AdminApi} puts the admin port together, and {@link dev.keyward.api.PortHandler} fronts both. */
@NullMarked
package dev.keyward.api;

import org.jspecify.annotations.NullMarked;
