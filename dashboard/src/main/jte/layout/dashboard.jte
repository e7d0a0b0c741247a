@import dev.keyward.dashboard.assets.Assets
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import gg.jte.Content
@param PageFrame frame
@param Content body
@param Content head = null
!{var menu = frame.menu();}
@template.layout.document(frame = frame, head = head, body = @`
  <a class="skip" href="#main">Skip to the content</a>
  <div class="shell">
    <header class="side">
      <a class="brand" href="${Urls.of("/")}"><img src="${Assets.url("icon.svg")}" alt="" width="26" height="26">Keyward</a>
      <details class="switcher">
        <summary><span class="hint">Space</span> <bdi>${menu.spaceName()}</bdi></summary>
        <nav aria-label="Spaces">
          @for(var link : menu.spaces())
            <a href="${link.href()}" aria-current="${link.ariaCurrent()}"><bdi>${link.label()}</bdi></a>
          @endfor
          <a class="all" href="${Urls.with(Urls.of("/spaces"), "space", menu.space())}">All spaces, or a new one…</a>
        </nav>
      </details>
      <nav class="sections" aria-label="Sections">
        @template.parts.links(links = menu.tabs())
        <hr>
        @template.parts.links(links = menu.general())
      </nav>
      <label class="check zone hint"><input type="checkbox" id="in-utc"> Times in UTC</label>
      <div class="account">
        <span><span class="hint">Signed in as</span> <bdi>${menu.who()}</bdi></span>
        <button type="button" class="small" hx-post="${Urls.of("/sign-out")}">Sign out</button>
      </div>
    </header>
    <main id="main" tabindex="-1">
      @template.parts.stale(frame = frame)
      @if(menu.spaceIsOff())
        <p class="notice bad"><bdi>${menu.spaceName()}</bdi> is switched off, so every check in it is refused. The switch is on <a href="${Urls.space(menu.space())}">its page</a>.</p>
      @endif
      ${body}
    </main>
  </div>
`)
