/** Holds converted rows until the file is read, sends them in batches, and reports what became of them. */
@NullMarked
package dev.keyward.cli.importing.upload;

import org.jspecify.annotations.NullMarked;
