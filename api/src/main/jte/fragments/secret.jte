@import dev.keyward.api.dashboard.view.Issued
@import dev.keyward.api.dashboard.view.Words
@import dev.keyward.schemas.answers.Propagation
@param String title
@param Issued issued
@param Propagation propagation = null
<dialog class="wide" aria-labelledby="outcome-title">
  <h2 id="outcome-title">${title}</h2>
  <div class="body">
    <p>Copy the secret of <strong><bdi>${issued.name()}</bdi></strong> now, and keep it somewhere safe. <strong>It will not be shown again.</strong></p>
    @template.parts.copy(id = "secret", text = issued.secret(), label = "Copy the secret", first = true)
    @if(issued.graceEndsAt() != null)
      <p>The old secret works until ${Words.moment(issued.graceEndsAt())}.</p>
    @endif
    <h3>${issued.usageTitle()}</h3>
    @template.parts.copy(id = "usage-line", text = issued.usage(), label = "Copy the example")
    @template.parts.propagation(propagation = propagation)
  </div>
  <footer><button type="button" class="primary" data-close>Done</button></footer>
</dialog>
