@import dev.keyward.dashboard.assets.Assets
@import dev.keyward.dashboard.forms.SettingsForm
@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.usage.UsageChart
@import dev.keyward.dashboard.keys.KeyWarnings
@import dev.keyward.schemas.answers.KeyAnswer
@import dev.keyward.schemas.keys.KeyId
@import dev.keyward.schemas.keys.KeyStatus
@import dev.keyward.schemas.selfservice.OwnAccess
@import dev.keyward.schemas.spaces.Space
@import java.util.List
@import java.util.Map
@param PageFrame frame
@param Space file
@param String api
@param Space.Portal look
@param String owner
@param OwnAccess access
@param List<String> notOptedIn
@param long liveKeys
@param Integer cap
@param PagedList<KeyAnswer> keys
@param Map<KeyId, Long> keyCredits
@param UsageChart chart
@param SettingsForm form
!{boolean enabled = access.enabled();}
!{boolean full = cap != null && liveKeys >= cap;}
@template.layout.document(frame = frame, head = @`@template.usage.chartHead()`, body = @`
  <header class="bar" data-color="${look.color()}">
    <span class="brand"><img src="${look.logo() == null ? Assets.url("icon.svg") : look.logo()}" alt="" height="26"><bdi>${api}</bdi></span>
    <span class="account"><bdi>${owner}</bdi> <button type="button" class="small" hx-post="${Urls.of("/portal/sign-out")}">Sign out</button></span>
  </header>
  <main id="main" class="portal" tabindex="-1">
    @template.parts.stale(frame = frame)
    @if(look.returnUrl() != null)
      <nav aria-label="Way back"><a id="back" href="${look.returnUrl()}"><span aria-hidden="true">← </span>Back to <bdi>${api}</bdi></a></nav>
    @endif
    <header class="top">
      <div>
        <h1>Your API keys</h1>
        <p class="lead">Anyone who has a key can act as you, so keep each one secret.@if(cap != null) You have ${Formats.number(liveKeys)} of ${Formats.number(cap)}.@endif</p>
      </div>
      <button type="button" id="open-create" class="primary" data-open="create" disabled="${full || !enabled}">Create key</button>
    </header>
    @if(!enabled)
      <p class="notice warn">Your API access is switched off, so your keys are refused and you cannot create one. ${access.canSwitch() ? "You can switch it on below." : "Ask an administrator to switch it on."}</p>
    @elseif(full)
      <p class="notice warn">You have as many keys as are allowed. Revoke one to make room for another; expired keys count too.</p>
    @endif
    <div class="card flush">
      @if(keys.isEmpty())
        @template.parts.empty(title = "You have no keys yet", body = @`${enabled ? "Create one to call the API from your own programs." : "You can create one once your access is switched on."}`)
      @else
        <table class="list keys">
          <thead><tr><th>Key</th><th>Scopes</th><th>Status</th><th>Last used</th><th>Expires</th><th><span class="unseen">Actions</span></th></tr></thead>
          <tbody id="rows">
            @for(var key : keys.items())
              <tr class="${key.status()}">
                <td>
                  <span class="name"><bdi>${key.name()}</bdi></span> <code class="prefix">${Formats.prefix(key)}</code>
                  @if(key.description() != null)<span class="hint"><bdi>${key.description()}</bdi></span>@endif
                  @if(keyCredits.containsKey(key.id()))<span class="hint">${Formats.count(keyCredits.get(key.id()), "credit")} of its own left</span>@endif
                  @if(KeyWarnings.isLeaked(key))<span class="hint alarm">Reported as leaked ${Formats.relative(key.leakedAt())}. Rotate it with no grace period, or revoke it.</span>@endif
                  @if(KeyWarnings.expiresSoon(key, file))<span class="hint caution">Expires soon: @template.parts.moment(time = key.expiresAt()). Create a key to replace it.</span>@endif
                </td>
                <td data-label="Scopes">@template.parts.scopes(scopes = key.scopes())</td>
                <td data-label="Status">@template.keys.status(key = key, ownerIsOff = !enabled)</td>
                <td data-label="Last used">@template.parts.time(time = key.lastUsedAt())</td>
                <td data-label="Expires" class="expiry">@template.parts.time(time = key.expiresAt())</td>
                <td class="controls">
                  @if(!key.is(KeyStatus.REVOKED))
                    <button type="button" id="open-rotate-${key.id().value()}" class="small" data-open="rotate-${key.id().value()}" aria-label="Rotate ${key.name()}">Rotate</button>
                    <button type="button" id="open-revoke-${key.id().value()}" class="small risky" data-open="revoke-${key.id().value()}" aria-label="Revoke ${key.name()}">Revoke</button>
                    @template.keys.rotate(id = "rotate-" + key.id(), key = key, action = Urls.of("/portal/keys/" + key.id() + "/rotate"))
                    @template.forms.dialog(id = "revoke-" + key.id(), title = "Revoke " + key.name() + "?", action = Urls.of("/portal/keys/" + key.id() + "/revoke"), submit = "Revoke key", danger = true, body = @`
                      <p>Every request with this key will be refused. <strong>This cannot be undone.</strong></p>
                    `)
                  @endif
                </td>
              </tr>
            @endfor
            @template.parts.moreRow(listing = keys, columns = 6)
          </tbody>
        </table>
      @endif
    </div>
    @template.portal.access(access = access, notOptedIn = notOptedIn)
    @template.usage.chart(chart = chart)
    @template.forms.dialog(id = "create", title = "Create a key", action = Urls.of("/portal/keys"), submit = "Create key", body = @`@template.forms.keyFields(form = form)`)
  </main>
`)
