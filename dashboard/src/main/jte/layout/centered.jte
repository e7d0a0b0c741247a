@import dev.keyward.dashboard.assets.Assets
@import dev.keyward.dashboard.html.PageFrame
@import gg.jte.Content
@param PageFrame frame
@param Content body
@param boolean askAgain = false
@template.layout.document(frame = frame, body = @`
  <main id="main" class="centered" data-ask-again="${askAgain}">
    <div class="card">
      <img src="${Assets.url("icon.svg")}" alt="" width="40" height="40">
      ${body}
    </div>
  </main>
`)
