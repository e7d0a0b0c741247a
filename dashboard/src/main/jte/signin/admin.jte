@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@param PageFrame frame
@param String notice
@param boolean askAgain
@template.layout.centered(frame = frame, askAgain = askAgain, body = @`
  <h1>Sign in to Keyward</h1>
  @if(notice != null)
    <p class="notice warn">${notice}</p>
  @endif
  <form class="stack" method="post" action="${Urls.of("/sign-in")}" hx-post="${Urls.of("/sign-in")}" hx-sync="this:drop">
    <label class="field">Admin credential
      <input type="password" name="credential" autocomplete="off" required autofocus>
      <span class="hint">The root key, an admin key, or an administrator's login token. On a new server, the root key is in the file <code>keyward-data/root-key</code>.</span>
    </label>
    <p class="problem" role="alert"></p>
    <button type="submit" class="primary">Sign in</button>
  </form>
`)
