@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.usage.UsageChart
@import dev.keyward.schemas.spaces.Space
@import dev.keyward.schemas.tokens.SigningKeyIds
@import java.util.List
@param PageFrame frame
@param Space file
@param UsageChart chart
@param SigningKeyIds signingKeys
@param boolean mayConfigure
!{var url = Urls.space(file.id());}
@template.layout.dashboard(frame = frame, head = @`@template.usage.chartHead()`, body = @`
  <header class="top">
    <div>
      <div class="titled"><h1><bdi>${frame.title()}</bdi></h1> @template.parts.status(status = file.enabled() ? "on" : "off")</div>
      <p class="lead">The space <code>${file.id()}</code>, whose keys start with <code>${file.keyPrefix()}</code></p>
    </div>
    @if(mayConfigure && file.enabled())
      <button type="button" id="switch" class="risky" data-open="switch-off">Switch off</button>
    @elseif(mayConfigure)
      @template.forms.toggle(action = url + "/switch", enabled = true, label = "Switch on")
    @endif
  </header>
  @if(chart == null)
    <div class="card">
      @template.parts.empty(title = "You can configure this space, but not see its use", body = @`That needs the admin scope <code>read:${file.id()}</code>. <a href="${Urls.file(file.id())}">Edit its file</a>.`)
    </div>
  @else
    @template.usage.chart(chart = chart)
    <section class="card">
      <header><h2>Try a key</h2></header>
      <div class="halves">
        <form id="try" class="stack" method="post" action="${url}/try" hx-post="${url}/try" hx-target="#trial" hx-sync="this:replace" autocomplete="off">
          <label class="field">Secret or login token
            <input class="mono" name="key" placeholder="${file.keyPrefix()}…" spellcheck="false" autocapitalize="off">
          </label>
          <div class="row">
            <label class="field narrow">Method
              <select name="method">
                @for(var method : List.of("GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"))
                  <option>${method}</option>
                @endfor
              </select>
            </label>
            <label class="field"><span>Path <span class="hint">optional</span></span>
              <input class="mono" name="path" placeholder="/v1/orders" spellcheck="false" autocapitalize="off">
            </label>
          </div>
          <div class="row">
            <label class="field"><span>Further scopes <span class="hint">optional</span></span>
              <input class="mono" name="scopes" spellcheck="false" autocapitalize="off">
            </label>
            <label class="field"><span>Client address <span class="hint">optional</span></span>
              <input class="mono" name="ip" spellcheck="false">
            </label>
          </div>
          <p class="problem" role="alert"></p>
          <div class="actions">
            <button type="submit" class="primary">Try</button>
            <label class="check"><input type="checkbox" name="https" checked> Over HTTPS</label>
          </div>
        </form>
        <div id="trial" class="stack" aria-live="polite">
          <p class="notice">Paste a secret to see whether it passes, and why. With a path, it is judged as a gateway's request would be. A try counts as no use, and spends no rate limit.</p>
        </div>
      </div>
    </section>
  @endif
  @if(signingKeys != null)
    @template.spaces.tokens(file = file, signingKeys = signingKeys, mayConfigure = mayConfigure)
  @endif
  @if(mayConfigure && file.enabled())
    @template.forms.dialog(id = "switch-off", title = "Switch off " + frame.title() + "?", action = url + "/switch", submit = "Switch off", danger = true, body = @`
      <input type="hidden" name="enabled" value="false">
      <p>Every check in this space will be refused until it is switched on again. No key is lost.</p>
      @if(file.id().equals(Space.ADMIN))
        <p class="notice bad">This stops every admin key. Only the root key can switch them on again.</p>
      @endif
    `)
  @endif
`)
