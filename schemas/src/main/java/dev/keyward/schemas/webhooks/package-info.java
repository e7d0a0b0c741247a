/** Webhooks and their deliveries, as they are stored and as the API shows them. */
@NullMarked
package dev.keyward.schemas.webhooks;

import org.jspecify.annotations.NullMarked;
