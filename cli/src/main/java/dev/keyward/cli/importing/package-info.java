/** {@code keyward import}: reads another system's keys from a file as people save it, and sends their digests in batches. */
@NullMarked
package dev.keyward.cli.importing;

import org.jspecify.annotations.NullMarked;
