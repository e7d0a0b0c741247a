package dev.keyward.api.access;

import dev.keyward.api.sso.IdentityProvider;

/** What the pages need to sign a person in through the identity provider. */
public record SingleSignOn(IdentityProvider provider, SsoTickets tickets) {}
