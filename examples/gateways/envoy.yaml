# Envoy 1.28 or later in front of an API, with Keyward deciding on every request.
#   envoy -c envoy.yaml
# Set the three addresses, and replace "default" (twice) with your space.
# An earlier Envoy adds its own address to X-Forwarded-For when it asks, and Keyward would take that for the client's.
#
# Behind a load balancer, list the balancer in the space's gateway.trustedProxies.
# Also set xff_num_trusted_hops.
#
# What to know about Envoy:
# - It answers 503 with no body when Keyward is out of reach or answers 5xx.
# - A URL with a broken percent escape, even in its query, gets a bare 400.
#
# The tests replay the requests that this file describes. They do not run Envoy.
static_resources:
  listeners:
    - address:
        socket_address: {address: 0.0.0.0, port_value: 8000}
      filter_chains:
        - filters:
            - name: envoy.filters.network.http_connection_manager
              typed_config:
                "@type": type.googleapis.com/envoy.extensions.filters.network.http_connection_manager.v3.HttpConnectionManager
                stat_prefix: api
                # Appends the client's address to X-Forwarded-For, and replaces its X-Forwarded-Proto.
                use_remote_address: true
                # An upgrade passes the same filters as any request.
                upgrade_configs:
                  - upgrade_type: websocket
                common_http_protocol_options:
                  # CGI and WSGI servers would read a client's X_Auth_Owner as X-Auth-Owner.
                  # This drops no name with another mark. If your API's server reads X.Auth.Owner so too, as PHP does,
                  # have that server drop such names.
                  headers_with_underscores_action: DROP_HEADER
                route_config:
                  virtual_hosts:
                    - name: api
                      domains: ["*"]
                      routes:
                        # Self-service. Remove it if your users do not manage their own keys.
                        # For keys with allowedIps, list this gateway's address in the space's gateway.trustedProxies.
                        - match: {path_separated_prefix: /api/v1/api-keys}
                          route: {cluster: keyward_admin}
                          request_headers_to_add:
                            - header: {key: Keyward-Space, value: default}
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                          typed_per_filter_config:
                            envoy.filters.http.ext_authz:
                              "@type": type.googleapis.com/envoy.extensions.filters.http.ext_authz.v3.ExtAuthzPerRoute
                              disabled: true
                        - match: {prefix: /}
                          route: {cluster: api}
                          # Where Keyward has a limit, these replace the API's own. Envoy skips an empty value.
                          response_headers_to_add:
                            - header: {key: ratelimit, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:ratelimit)%"}
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                            - header: {key: ratelimit-policy, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:ratelimit-policy)%"}
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                            - header: {key: x-ratelimit-limit, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:x-ratelimit-limit)%"}
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                            - header: {key: x-ratelimit-remaining, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:x-ratelimit-remaining)%"}
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                            - header: {key: x-credits-remaining, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:x-credits-remaining)%"}
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                            - header: {key: x-ratelimit-reset, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:x-ratelimit-reset)%"}
                              append_action: OVERWRITE_IF_EXISTS_OR_ADD
                            # With gateway.cors. A browser takes only one Access-Control-Allow-Origin, and the API's own wins.
                            - header: {key: access-control-allow-origin, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:access-control-allow-origin)%"}
                              append_action: ADD_IF_ABSENT
                            - header: {key: access-control-expose-headers, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:access-control-expose-headers)%"}
                            - header: {key: vary, value: "%DYNAMIC_METADATA(envoy.filters.http.ext_authz:vary)%"}
                http_filters:
                  - name: envoy.filters.http.ext_authz
                    typed_config:
                      "@type": type.googleapis.com/envoy.extensions.filters.http.ext_authz.v3.ExtAuthz
                      transport_api_version: V3
                      # Left alone, an outage would be a 403, as if the key were bad.
                      status_on_error: {code: ServiceUnavailable}
                      allowed_headers:
                        patterns:
                          - exact: authorization
                          # Add each header:NAME of the space's gateway.credentials.
                          - exact: x-api-key
                          - exact: origin
                          - prefix: access-control-request-
                          - exact: x-forwarded-for
                          - exact: x-forwarded-proto
                      http_service:
                        # A login token that is signed with a new key may wait 3 seconds for it.
                        server_uri: {uri: "http://127.0.0.1:8081", cluster: keyward_check, timeout: 4s}
                        path_prefix: /v1/spaces/default/auth/envoy
                        authorization_request:
                          headers_to_add:
                            # The value of KEYWARD_CHECK_TOKEN, if Keyward has one.
                            - {key: Keyward-Token, value: none}
                        authorization_response:
                          allowed_upstream_headers:
                            patterns:
                              - prefix: x-auth-
                          # Not allowed_client_headers_on_success, which would add them to the API's own.
                          dynamic_metadata_from_headers:
                            patterns:
                              - prefix: ratelimit
                              - prefix: x-ratelimit-
                              - prefix: access-control-
                              - exact: vary
                              - prefix: x-credits-
                  - name: envoy.filters.http.router
                    typed_config:
                      "@type": type.googleapis.com/envoy.extensions.filters.http.router.v3.Router

  clusters:
    - name: api
      load_assignment:
        cluster_name: api
        endpoints:
          - lb_endpoints:
              - endpoint: {address: {socket_address: {address: 127.0.0.1, port_value: 3000}}}
    - name: keyward_check
      typed_extension_protocol_options:
        envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
          "@type": type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
          explicit_http_config: {http_protocol_options: {}}
          # Keyward closes a connection after 130 idle seconds. Envoy must close it first.
          common_http_protocol_options: {idle_timeout: 60s}
      load_assignment:
        cluster_name: keyward_check
        endpoints:
          - lb_endpoints:
              - endpoint: {address: {socket_address: {address: 127.0.0.1, port_value: 8081}}}
    - name: keyward_admin
      typed_extension_protocol_options:
        envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
          "@type": type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
          explicit_http_config: {http_protocol_options: {}}
          common_http_protocol_options: {idle_timeout: 60s}
      load_assignment:
        cluster_name: keyward_admin
        endpoints:
          - lb_endpoints:
              - endpoint: {address: {socket_address: {address: 127.0.0.1, port_value: 8080}}}
