@import dev.keyward.dashboard.html.PageFrame
@param PageFrame frame
@param String next
@template.layout.centered(frame = frame, body = @`
  <h1>You are signed in</h1>
  <p><a href="${next}">Go on to the dashboard</a></p>
`)
