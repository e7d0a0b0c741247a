@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.schemas.selfservice.OwnAccess
@import java.util.List
@param OwnAccess access
@param List<String> notOptedIn
<section class="card" id="access">
  <header>
    <h2>API access</h2>
    @if(access.canSwitch() && access.enabled())
      <button type="button" id="switch" class="small risky" data-open="switch-off">Switch off</button>
    @elseif(access.canSwitch())
      @template.forms.toggle(action = Urls.of("/portal/access"), enabled = true, label = "Switch on")
    @endif
  </header>
  <dl class="facts">
    <dt>Status</dt><dd>@template.parts.status(status = access.enabled() ? "on" : "off")</dd>
    @if(access.plan() != null)
      <dt>Plan</dt><dd id="plan">${access.plan()}</dd>
    @endif
    @template.parts.limitsLeft(limits = access.limits())
    @if(access.credits() != null)
      <dt>Credits</dt><dd id="credits">${Formats.number(access.credits().remaining())} left</dd>
    @endif
    @if(!access.optInScopes().isEmpty())
      <dt>Opted in to</dt><dd>@template.parts.scopes(scopes = access.optInScopes())</dd>
    @endif
    @if(!notOptedIn.isEmpty())
      <dt>Not opted in to</dt>
      <dd>@template.parts.scopes(scopes = notOptedIn) <span class="hint">Your keys cannot use these until an administrator opts you in.</span></dd>
    @endif
  </dl>
</section>
@if(access.canSwitch() && access.enabled())
  @template.forms.dialog(id = "switch-off", title = "Switch off your API access?", action = Urls.of("/portal/access"), submit = "Switch off", danger = true, body = @`
    <input type="hidden" name="enabled" value="false">
    <p>All your keys will be refused until you switch it on again. No key is lost.</p>
  `)
@endif
