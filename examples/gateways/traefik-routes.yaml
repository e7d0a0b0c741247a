# Traefik 3 in front of an API, with Keyward deciding on every request. This is dynamic configuration:
#   traefik --entryPoints.web.address=:8000 --providers.file.filename=traefik-routes.yaml
# Do not name it traefik.yaml: Traefik would read that as its static configuration, and ignore the flags.
# From 3.7.12 on, add --entryPoints.web.http.aliasHeadersStrategy=delete: CGI and WSGI servers would read a
# client's X_Auth_Owner as X-Auth-Owner. That flag has not been tested, and without it Traefik drops no such name.
#
# Behind a load balancer, list the balancer in the space's gateway.trustedProxies.
# Also use the PROXY protocol: trustForwardHeader would trust a client's X-Forwarded-Uri too, unless the balancer removes it.
#
# What to know about Traefik:
# - It passes Keyward's rate-limit and CORS headers to the client on refusals only. An allowed preflight goes to the API.
# - It answers 500 when it cannot reach Keyward.
# - It resolves . and .. in a path before Keyward and the API see it.
#
# Each "env" below reads an environment variable, with the default that follows it.
http:
  routers:
    api:
      rule: PathPrefix(`/`)
      middlewares: [keyward-token, keyward, drop-keyward-token]
      service: api
    # After an upgrade to h2c, further requests would reach the API unchecked.
    api-without-h2c:
      rule: HeaderRegexp(`Upgrade`, `(?i)h2c`)
      middlewares: [drop-upgrade, keyward-token, keyward, drop-keyward-token]
      service: api
    # Self-service. Remove it if your users do not manage their own keys. The longer rule wins.
    # For keys with allowedIps, list this gateway's address in the space's gateway.trustedProxies.
    self-service:
      rule: Path(`/api/v1/api-keys`) || PathPrefix(`/api/v1/api-keys/`)
      middlewares: [keyward-space]
      service: keyward-admin

  middlewares:
    keyward:
      forwardAuth:
        address: http://{{ env "KEYWARD_CHECK_ADDRESS" | default "127.0.0.1:8081" }}/v1/spaces/{{ env "KEYWARD_SPACE" | default "default" }}/auth
        # With true, a client whose headers reach this point could name another path in X-Forwarded-Uri.
        trustForwardHeader: false
        # Add each header:NAME of the space's gateway.credentials.
        authRequestHeaders:
          [Authorization, X-API-Key, Keyward-Token, Origin, Access-Control-Request-Method, Access-Control-Request-Headers]
        authResponseHeaders: [X-Auth-Kind, X-Auth-Owner, X-Auth-Key-Id, X-Auth-Scopes, X-Auth-Denied-Scopes, X-Auth-Plan]
    keyward-space:
      headers:
        customRequestHeaders:
          Keyward-Space: {{ env "KEYWARD_SPACE" | default "default" | quote }}
    # An empty value removes the header.
    keyward-token:
      headers:
        customRequestHeaders:
          Keyward-Token: {{ env "KEYWARD_CHECK_TOKEN" | quote }}
    drop-keyward-token:
      headers:
        customRequestHeaders:
          Keyward-Token: ""
    drop-upgrade:
      headers:
        customRequestHeaders:
          Upgrade: ""

  services:
    api:
      loadBalancer:
        servers:
          - url: http://{{ env "API_ADDRESS" | default "127.0.0.1:3000" }}
    keyward-admin:
      loadBalancer:
        servers:
          - url: http://{{ env "KEYWARD_ADMIN_ADDRESS" | default "127.0.0.1:8080" }}
