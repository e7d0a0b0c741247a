/** {@code keyward webhooks}. */
@NullMarked
package dev.keyward.cli.webhooks;

import org.jspecify.annotations.NullMarked;
