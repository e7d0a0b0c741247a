@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@param PageFrame frame
@template.layout.centered(frame = frame, body = @`
  <h1>Your API keys</h1>
  <form id="redeem" class="stack" method="post" action="${Urls.of("/portal/open")}" hx-post="${Urls.of("/portal/open")}">
    <input type="hidden" name="link">
    <p class="problem" role="alert"></p>
    <p class="waiting hint">Opening the page…</p>
    <p class="failed hint">If you opened it in this browser within the last hour, <a href="${Urls.of("/portal")}">your keys are still here</a>.</p>
  </form>
`)
