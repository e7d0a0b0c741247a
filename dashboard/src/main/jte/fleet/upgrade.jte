@import dev.keyward.dashboard.html.Urls
@import dev.keyward.schemas.answers.UpgradeStatus
@param UpgradeStatus upgrade
<section class="card" id="upgrade">
  <header>
    <h2>An upgrade is not finished</h2>
    @if(upgrade.olderNodes() != null && upgrade.olderNodes().isEmpty())
      <button type="button" data-open="finish-upgrade">Finish upgrade</button>
    @endif
  </header>
  <p>The installation is at format level ${upgrade.formatLevel()} of ${upgrade.newestFormatLevel()}, and can be rolled back.</p>
  @if(upgrade.olderNodes() == null)
    <p class="hint">Whether older nodes run is not known: Kafka or the registry did not answer.</p>
  @elseif(!upgrade.olderNodes().isEmpty())
    <p>These older nodes still run:</p>
    <ul>
      @for(var node : upgrade.olderNodes())
        <li>${node.role()} <bdi>${node.id()}</bdi></li>
      @endfor
    </ul>
  @endif
</section>
@template.forms.dialog(id = "finish-upgrade", title = "Finish the upgrade?", action = Urls.of("/fleet/upgrade"), submit = "Finish upgrade", danger = true, body = @`
  <p>This cannot be undone: earlier releases cannot run on the installation afterwards. It needs the root key.</p>
`)
