@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@param PageFrame frame
@param String notice
@param boolean askAgain
@param String ssoNext = null
@param boolean thenHome = false
@template.layout.centered(frame = frame, askAgain = askAgain, body = @`
  <h1>Sign in to Keyward</h1>
  @if(notice != null)
    <p class="notice warn">${notice}</p>
  @endif
  @if(ssoNext != null)
    <p><a class="button sso" href="${Urls.with(Urls.of("/sign-in/sso"), "next", ssoNext)}">Use single sign-on</a></p>
    <p class="hint">Or, if it is down or you have no account there, paste a key.</p>
  @endif
  <form class="stack" method="post" action="${Urls.of("/sign-in")}" hx-post="${Urls.of("/sign-in")}" hx-sync="this:drop">
    @if(thenHome)<input type="hidden" name="then" value="home">@endif
    <label class="field">Admin credential
      <input type="password" name="credential" autocomplete="off" required autofocus="${ssoNext == null}">
      <span class="hint">The root key, an admin key, or an administrator's login token. On a new server, the root key is in the file <code>keyward-data/root-key</code>.</span>
    </label>
    <p class="problem" role="alert"></p>
    <button type="submit" class="primary">Sign in</button>
  </form>
`)
