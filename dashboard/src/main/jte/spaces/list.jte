@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import java.util.List
@param PageFrame frame
@param List<PageFrame.SpaceLink> spaces
@param boolean mayCreate
!{var inUse = spaces.stream().filter(space -> !space.retired()).toList();}
!{var retired = spaces.stream().filter(PageFrame.SpaceLink::retired).toList();}
@template.layout.dashboard(frame = frame, body = @`
  <header class="top">
    <div>
      <h1>Spaces</h1>
      <p class="lead">A space holds one API's keys and rules.</p>
    </div>
    @if(mayCreate)
      <button type="button" id="open-create" class="primary" data-open="create">Create space</button>
    @endif
  </header>
  <div class="card flush" id="in-use">
    @if(inUse.isEmpty())
      @template.parts.empty(title = "No space is open to you", body = @`Your credential names none that is in use. Create one, or sign in with another credential.`)
    @else
      @template.spaces.table(spaces = inUse)
    @endif
  </div>
  @if(!retired.isEmpty())
    <details class="extra" id="retired">
      <summary>Retired spaces (${retired.size()})</summary>
      <div class="card flush">@template.spaces.table(spaces = retired)</div>
    </details>
  @endif
  @if(mayCreate)
    @template.forms.dialog(id = "create", title = "Create a space", action = Urls.of("/spaces"), submit = "Create space", body = @`
      <label class="field">Id
        <input class="mono" name="id" required spellcheck="false" autocapitalize="off">
        <span class="hint">Lower-case letters, digits and -, such as shop. It is part of addresses, and cannot be changed.</span>
      </label>
      <label class="field"><span>Name <span class="hint">optional</span></span>
        <input name="name">
      </label>
      <label class="field">Key prefix
        <input class="mono" name="keyPrefix" required spellcheck="false" autocapitalize="off">
        <span class="hint">The start of every secret, such as shop_.</span>
      </label>
    `)
  @endif
`)
