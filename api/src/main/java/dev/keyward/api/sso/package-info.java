/** Signing in to the dashboard with OpenID Connect: the settings, and the talk with the identity provider. */
@NullMarked
package dev.keyward.api.sso;

import org.jspecify.annotations.NullMarked;
