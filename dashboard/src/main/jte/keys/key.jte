@import dev.keyward.dashboard.audit.AuditEntry
@import dev.keyward.dashboard.forms.Setting
@import dev.keyward.dashboard.forms.SettingsForm
@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.keys.KeyWarnings
@import dev.keyward.dashboard.usage.UsageChart
@import dev.keyward.schemas.answers.KeyAnswer
@import dev.keyward.schemas.answers.OwnerAnswer
@import dev.keyward.schemas.credits.Balance
@import dev.keyward.schemas.fields.KeyField
@import dev.keyward.schemas.keys.KeyStatus
@import dev.keyward.schemas.spaces.Space
@import java.util.List
@param PageFrame frame
@param KeyAnswer key
@param List<String> scopeWarnings
@param String version
@param Space file
@param Balance credits
@param OwnerAnswer owner
@param UsageChart chart
@param PagedList<AuditEntry> history
@param SettingsForm form
@template.layout.dashboard(frame = frame, head = @`@template.usage.chartHead()`, body = @`
  <a class="back" href="${Urls.keys(key.space())}">Keys</a>
  <header class="top">
    <div>
      <div class="titled"><h1><bdi>${key.name()}</bdi></h1> @template.keys.status(key = key, ownerIsOff = !owner.enabled())</div>
      @if(key.description() != null)
        <p class="lead"><bdi>${key.description()}</bdi></p>
      @endif
    </div>
    @if(form != null)
      <div class="actions">
        <button type="button" id="open-edit" data-open="edit">Edit</button>
        @template.forms.toggle(action = Urls.key(key) + "/switch", enabled = !key.enabled(), label = key.enabled() ? "Disable" : "Enable")
        <button type="button" id="open-rotate" data-open="rotate">Rotate</button>
        <button type="button" id="open-revoke" class="risky" data-open="revoke">Revoke</button>
      </div>
    @endif
  </header>
  @if(key.is(KeyStatus.REVOKED))
    <p class="notice">This key was revoked on @template.parts.moment(time = key.revokedAt()), which is final.</p>
  @elseif(key.is(KeyStatus.EXPIRED))
    <p class="notice bad">This key expired on @template.parts.moment(time = key.expiresAt()). Give it a later expiry, or revoke it.</p>
  @elseif(!owner.enabled())
    <p class="notice warn">API access is switched off for <a href="${Urls.owner(owner)}">its owner</a>, so this key is refused.</p>
  @endif
  @if(KeyWarnings.isLeaked(key))
    <p class="notice bad">Its secret was reported as leaked on @template.parts.moment(time = key.leakedAt()). Rotate it with no grace period, or revoke it.</p>
  @endif
  @if(KeyWarnings.expiresSoon(key, file))
    <p class="notice warn">This key expires soon, on @template.parts.moment(time = key.expiresAt()). Give it a later expiry, or replace it.</p>
  @endif
  @template.parts.warnings(warnings = scopeWarnings)
  <div class="columns">
    <div>
      @template.usage.chart(chart = chart)
      @if(!file.id().equals(Space.ADMIN))
        @template.credits.balance(credits = credits, action = Urls.key(key) + "/credits", mayWrite = form != null, without = "This key has no balance of its own. It spends from its owner's, if there is one.")
      @endif
      @if(history != null)
        <section class="card">
          <header>
            <h2>History</h2>
            @if(history.more() != null)
              <a href="${history.more()}">Earlier events</a>
            @endif
          </header>
          <ol class="timeline" id="events">@template.audit.events(events = history.items(), withSubject = false)</ol>
        </section>
      @endif
    </div>
    <section class="card">
      <header><h2>Details</h2></header>
      <dl class="facts" id="details">
        <dt>Secret</dt><dd><code>${Formats.prefix(key)}</code></dd>
        <dt>Id</dt><dd><code>${key.id().value()}</code></dd>
        <dt>Owner</dt><dd><a href="${Urls.owner(owner)}"><bdi>${key.owner()}</bdi></a></dd>
        <dt>Scopes</dt><dd>@template.parts.scopes(scopes = key.scopes())</dd>
        @if(!owner.deniedScopes().isEmpty())
          <dt>Owner is denied</dt><dd>@template.parts.scopes(scopes = owner.deniedScopes())</dd>
        @endif
        <dt>Created</dt><dd>@template.parts.moment(time = key.createdAt())</dd>
        <dt>Last used</dt><dd>@template.parts.time(time = key.lastUsedAt())</dd>
        @template.parts.settings(settings = Setting.listed(KeyField.stored(), key, KeyField.NAME, KeyField.DESCRIPTION, KeyField.SCOPES), spaceLimits = file.limits().perKey())
      </dl>
    </section>
  </div>
  @if(form != null)
    @template.forms.dialog(id = "edit", title = "Edit key", action = Urls.key(key) + "/edit", submit = "Save changes", body = @`
      <input type="hidden" name="version" value="${version}">
      @template.forms.keyFields(form = form)
    `)
    @template.keys.rotate(id = "rotate", key = key, action = Urls.key(key) + "/rotate")
    @template.forms.dialog(id = "revoke", title = "Revoke " + key.name() + "?", action = Urls.key(key) + "/revoke", submit = "Revoke key", danger = true, body = @`
      <p>Every request with this key will be refused. <strong>This cannot be undone.</strong> To stop it for a while, disable it instead.</p>
      <p class="hint">Last used: @template.parts.time(time = key.lastUsedAt())</p>
      @template.forms.reason()
    `)
  @endif
`)
