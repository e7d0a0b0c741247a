@import dev.keyward.dashboard.forms.Setting
@import dev.keyward.dashboard.forms.SettingsForm
@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.schemas.answers.KeyAnswer
@import dev.keyward.schemas.answers.OwnerAnswer
@import dev.keyward.schemas.credits.Balance
@import dev.keyward.schemas.spaces.Space
@import dev.keyward.schemas.selfservice.OwnAccess
@import java.util.List
@import java.util.Set
@param PageFrame frame
@param List<OwnAccess.LimitLeft> limits
@param OwnerAnswer owner
@param String version
@param Space file
@param Balance credits
@param PagedList<KeyAnswer> keys
@param boolean mayAudit
@param SettingsForm form
@template.layout.dashboard(frame = frame, body = @`
  <a class="back" href="${Urls.owners(file.id())}">Owners</a>
  <header class="top">
    <div class="titled"><h1><bdi>${owner.owner()}</bdi></h1> @template.parts.status(status = owner.enabled() ? "on" : "off")</div>
    @if(form != null)
      <div class="actions">
        @if(owner.enabled())
          <button type="button" id="switch" data-open="switch-off">Switch off</button>
        @else
          @template.forms.toggle(action = Urls.ownerAction(owner, "switch"), enabled = true, label = "Switch on")
        @endif
        @if(owner.switchedOffByOwner())
          @template.forms.toggle(id = "keep-off", action = Urls.ownerAction(owner, "switch"), enabled = false, label = "Keep off")
        @endif
        @if(!file.id().equals(Space.ADMIN))
          <button type="button" id="open-link" hx-post="${Urls.ownerAction(owner, "portal-link")}" hx-target="#outcome" hx-sync="this:drop">Link to key page</button>
        @endif
        <button type="button" id="open-revoke" class="risky" data-open="revoke" disabled="${owner.liveKeys() == 0}">Revoke all keys</button>
        <button type="button" id="open-create" class="primary" data-open="create" disabled="${!owner.enabled()}">Create key</button>
      </div>
    @endif
  </header>
  @if(!owner.enabled())
    <p class="notice warn">${owner.switchedOffByOwner() ? "This owner has switched its own API access off." : "API access is switched off for this owner."} Their keys are refused, and they get no new ones, until it is switched on.</p>
  @endif
  <section class="card">
    <header>
      <h2>Settings</h2>
      <div class="actions">
        @if(mayAudit)
          <a href="${Urls.with(Urls.audit(file.id()), "owner", owner.owner())}">History</a>
        @endif
        @if(form != null)
          <button type="button" id="open-edit" class="small" data-open="edit">Edit</button>
        @endif
      </div>
    </header>
    <dl class="facts" id="details">
      <dt>Keys</dt><dd>${Formats.number(owner.liveKeys())}@if(file.maxKeysUnder(owner.plan()) != null) of ${Formats.number(file.maxKeysUnder(owner.plan()))}@endif <span class="hint">not counting revoked ones</span></dd>
      @template.parts.settings(settings = Setting.ofOwner(file, owner), spaceLimits = file.limitsUnder(owner.plan()), source = owner.plan() == null ? "the space" : "the plan")
    </dl>
  </section>
  @if(!limits.isEmpty())
    <section class="card" id="limits">
      <header><h2>Limits now</h2></header>
      <dl class="facts">
        @template.parts.limitsLeft(limits = limits)
      </dl>
    </section>
  @endif
  @if(!file.id().equals(Space.ADMIN))
    @template.credits.balance(credits = credits, action = Urls.ownerAction(owner, "credits"), mayWrite = form != null, without = "This owner has no balance, so its checks need no credits.")
  @endif
  <div class="card flush">
    @if(keys.isEmpty())
      @template.parts.empty(title = "This owner has no keys", body = @`Create one, or send them a link to their key page. If you expected some, check the name: letter case counts.`)
    @else
      @template.keys.table(keys = keys, offOwners = owner.enabled() ? Set.of() : Set.of(owner.owner()))
    @endif
  </div>
  @if(form != null)
    @template.forms.dialog(id = "create", title = "Create a key for " + owner.owner(), action = Urls.keys(file.id()), submit = "Create key", body = @`
      <input type="hidden" name="owner" value="${owner.owner()}">
      @template.forms.keyFields(form = form)
    `)
    @template.forms.dialog(id = "edit", title = "Edit owner", action = Urls.ownerAction(owner, "edit"), submit = "Save changes", body = @`
      <input type="hidden" name="version" value="${version}">
      <p>A denied scope is withheld from all this owner's keys, whatever they hold.@if(!file.optInScopes().isEmpty()) So is an opt-in scope that is not ticked.@endif</p>
      !{var settings = SettingsForm.forOwner(file, owner);}
      @template.forms.inputs(form = settings, settings = settings.settings())
    `)
    @template.forms.dialog(id = "switch-off", title = "Switch off " + owner.owner() + "?", action = Urls.ownerAction(owner, "switch"), submit = "Switch off", danger = true, body = @`
      <input type="hidden" name="enabled" value="false">
      <p>This owner's logins and ${Formats.count(owner.liveKeys(), "key")} will be refused until you switch it on again. No key is lost.</p>
    `)
    @template.forms.dialog(id = "revoke", title = "Revoke all keys of " + owner.owner() + "?", action = Urls.ownerAction(owner, "revoke-keys"), submit = "Revoke " + Formats.count(owner.liveKeys(), "key"), danger = true, body = @`
      <p>Every key that this owner has will be refused. <strong>This cannot be undone.</strong> To stop them for a while, switch the owner off instead.</p>
      @template.forms.reason()
    `)
  @endif
`)
