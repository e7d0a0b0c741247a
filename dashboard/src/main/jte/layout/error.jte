@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@param PageFrame frame
@param String message
@param boolean offerHome = false
@param boolean askAgain = false
!{var body = @`
  <h1>${frame.title()}</h1>
  <p>${message}</p>
  @if(offerHome)
    <p><a href="${Urls.of("/")}">Go to the start page</a></p>
  @endif
`;}
@if(frame.menu() == null)
  @template.layout.centered(frame = frame, askAgain = askAgain, body = body)
@else
  @template.layout.dashboard(frame = frame, body = @`<div class="card empty">${body}</div>`)
@endif
