@import dev.keyward.dashboard.keys.NewSecret
@import dev.keyward.schemas.answers.Propagation
@import java.util.List
@param String title
@param NewSecret secret
@param Propagation propagation = null
@param List<String> warnings = List.of()
<dialog class="wide" aria-labelledby="outcome-title">
  <h2 id="outcome-title">${title}</h2>
  <div class="body">
    <p>Copy the secret of <strong><bdi>${secret.issued().key().name()}</bdi></strong> now, and keep it somewhere safe. <strong>It will not be shown again.</strong></p>
    @template.parts.copy(id = "secret", text = secret.issued().secret(), label = "Copy the secret", first = true)
    @if(secret.graceEndsAt() != null)
      <p>The old secret works until @template.parts.moment(time = secret.graceEndsAt()).</p>
    @endif
    @template.parts.warnings(warnings = warnings)
    <h3>${secret.usageTitle()}</h3>
    @template.parts.copy(id = "usage-line", text = secret.usage(), label = "Copy the example")
    @template.parts.propagation(propagation = propagation)
  </div>
  <footer><button type="button" class="primary" data-close>Done</button></footer>
</dialog>
