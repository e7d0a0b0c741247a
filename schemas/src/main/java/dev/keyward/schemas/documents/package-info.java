/** Parsing of callers' JSON and YAML, within bounds on size and depth. */
@NullMarked
package dev.keyward.schemas.documents;

import org.jspecify.annotations.NullMarked;
