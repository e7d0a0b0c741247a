/** The tables of a key's and an owner's settings. Validation, patches, import columns and forms follow from them. */
@NullMarked
package dev.keyward.schemas.fields;

import org.jspecify.annotations.NullMarked;
