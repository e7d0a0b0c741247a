@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.schemas.answers.UpgradeStatus
@import dev.keyward.schemas.answers.VerifierAnswer
@import java.util.List
@import java.util.Map
@param PageFrame frame
@param Map<String, List<VerifierAnswer>> regions
@param UpgradeStatus upgrade = null
@template.layout.dashboard(frame = frame, body = @`
  <header class="top">
    <div>
      <h1>Fleet</h1>
      <p class="lead">Each verifier has a full replica. A write is confirmed once all that are answering have applied it.</p>
    </div>
    <label class="check"><input type="checkbox" id="live" checked> Live</label>
  </header>
  @if(upgrade != null && upgrade.formatLevel() < upgrade.newestFormatLevel())
    @template.fleet.upgrade(upgrade = upgrade)
  @endif
  <div id="fleet" class="regions" hx-get="${Urls.of("/fleet/again")}" hx-trigger="every 2s" hx-sync="this:drop" hx-select="#fleet" hx-swap="outerHTML" data-poll>
    @for(var region : regions.entrySet())
      <section class="card flush">
        <header>
          <h2>${region.getKey()}</h2>
          <span class="hint">${region.getValue().stream().filter(one -> one.status().equals("answering")).count()} of ${region.getValue().size()} answering</span>
        </header>
        <table class="list even">
          <thead><tr><th>Verifier</th><th>Status</th><th>Version</th><th>Lag</th><th>Last heard</th><th>If cut off, stops</th></tr></thead>
          <tbody>
            @for(var one : region.getValue())
              <tr>
                <td><span class="name">${one.id()}</span></td>
                <td data-label="Status">@template.parts.status(status = one.status())</td>
                <td data-label="Version">${one.version() == null ? "Not known" : one.version()} <span class="hint">level ${one.formatLevel()}</span></td>
                <td data-label="Lag">${one.lag() == null ? "Not known" : one.lag() == 0 ? "Up to date" : Formats.count(one.lag(), "record")}</td>
                <td data-label="Last heard">@template.parts.time(time = one.lastSeenAt())</td>
                <td data-label="If cut off, stops">@template.parts.time(time = one.answersUntil())</td>
              </tr>
            @endfor
          </tbody>
        </table>
      </section>
    @else
      <div class="card">
        @template.parts.empty(title = "No verifier has announced itself", body = @`Start one with <code>keyward serve --roles verifier</code>.`)
      </div>
    @endfor
    @if(regions.values().stream().flatMap(List::stream).anyMatch(one -> one.status().equals("silent")))
      <p class="notice warn">A silent verifier may still answer from an old replica, so writes are not confirmed. If it is gone for good, run <code>keyward verifiers forget</code> with its id.</p>
    @endif
  </div>
`)
