@import dev.keyward.dashboard.html.Urls
@import dev.keyward.schemas.spaces.Space
@import dev.keyward.schemas.tokens.SigningKeyIds
@param Space file
@param SigningKeyIds signingKeys
@param boolean mayConfigure
<section class="card" id="tokens">
  <header>
    <h2>Access tokens</h2>
    @if(mayConfigure)
      <button type="button" data-open="rotate-signing-key">Rotate signing key</button>
    @endif
  </header>
  <p>A key buys a token for <bdi>${file.tokens().audience()}</bdi> at <code>/v1/spaces/${file.id()}/oauth/token</code>. It lives ${file.tokens().lifetimeSeconds()} seconds, and is signed with <code>${signingKeys.signingKeyId()}</code>.</p>
</section>
@if(mayConfigure)
  @template.forms.dialog(id = "rotate-signing-key", title = "Rotate the signing key?", action = Urls.space(file.id()) + "/signing-key", submit = "Rotate", danger = false, body = @`
    <p>New tokens will be signed with <code>${signingKeys.nextKeyId()}</code>, which is already published. Earlier tokens live out their time.</p>
  `)
@endif
