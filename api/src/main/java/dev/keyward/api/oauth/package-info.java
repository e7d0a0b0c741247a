/** OAuth 2: introspection on the check port; client credentials, the key set and the metadata on the admin port. */
@NullMarked
package dev.keyward.api.oauth;

import org.jspecify.annotations.NullMarked;
