@import dev.keyward.dashboard.html.PageFrame
@param PageFrame frame
@template.layout.centered(frame = frame, body = @`
  <h1>Your API keys</h1>
  <form id="redeem" class="stack" method="post" action="/portal/open" hx-post="/portal/open">
    <input type="hidden" name="link">
    <p class="problem" role="alert"></p>
    <p class="waiting hint">Opening the page…</p>
    <p class="failed hint">If you opened it in this browser within the last hour, <a href="/portal">your keys are still here</a>.</p>
  </form>
`)
