@import dev.keyward.api.http.ErrorAnswer
@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.schemas.spaces.Space
@import dev.keyward.verifier.CheckResult
@param String space
@param CheckResult result
@param Space.Route route
@param ErrorAnswer refusal
@param String why
@param String login
<div class="notice ${result.isValid() ? "good" : "bad"}">
  <p><strong>${result.isValid() ? "Passes" : "Refused"}</strong> <code>${result.code().name()}</code></p>
  <p>${why}</p>
</div>
<dl class="facts">
  @if(login != null)
    <dt>As a login</dt>
    <dd><bdi>${login}</bdi></dd>
  @endif
  @if(refusal != null)
    <dt>The client gets</dt>
    <dd><code>${refusal.status()}</code> <bdi>${refusal.message().orElse("The space's own error body.")}</bdi></dd>
    @if(refusal.retryAfterSeconds() != null)
      <dt>Retry after</dt>
      <dd>${Formats.number(refusal.retryAfterSeconds())} s</dd>
    @endif
  @endif
  @if(result.key() != null)
    <dt>Key</dt>
    <dd><a href="${Urls.key(space, result.key().keyId().value())}"><bdi>${result.key().name()}</bdi></a> of <a href="${Urls.owner(space, result.key().owner())}"><bdi>${result.key().owner()}</bdi></a></dd>
  @endif
  @if(route != null)
    <dt>Route</dt>
    <dd><code>${route.methods() == null ? "Any method" : String.join(", ", route.methods())} ${route.path()}</code></dd>
    <dt>It needs</dt>
    <dd>@template.parts.scopes(scopes = route.scopes())</dd>
  @endif
  @if(result.scopes() != null)
    <dt>Scopes in effect</dt>
    <dd>@template.parts.scopes(scopes = result.scopes().names())</dd>
    @if(!result.scopes().exceptions().isEmpty())
      <dt>Except</dt>
      <dd>@template.parts.scopes(scopes = result.scopes().exceptions())</dd>
    @endif
  @endif
  @if(result.quota() != null)
    <dt>Rate limit</dt>
    <dd>${Formats.number(result.quota().remaining())} of ${Formats.number(result.quota().limit())} left</dd>
  @endif
</dl>
