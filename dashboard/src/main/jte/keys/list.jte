@import dev.keyward.dashboard.forms.SettingsForm
@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.keys.KeySearch
@import dev.keyward.schemas.answers.KeyAnswer
@import dev.keyward.schemas.answers.SummaryAnswer
@param PageFrame frame
@param KeySearch query
@param SummaryAnswer summary
@param PagedList<KeyAnswer> keys
@param SettingsForm form
!{var url = Urls.keys(query.space());}
@template.layout.dashboard(frame = frame, body = @`
  <header class="top">
    <h1>Keys</h1>
    @if(form != null)
      <button type="button" id="open-create" class="primary" data-open="create">Create key</button>
    @endif
  </header>
  @if(keys == null)
    <div class="card">
      @template.parts.empty(title = "You can create keys here, but not see them", body = @`Listing them needs the admin scope <code>read:${query.space()}</code>.`)
    </div>
  @else
    <nav class="tabs" aria-label="Status">
      @for(var choice : query.choices(summary.keys()))
        <a href="${choice.link().href()}" aria-current="${choice.link().ariaCurrent()}">${choice.link().label()}@if(choice.total() != null) <span class="total">${Formats.number(choice.total())}</span>@endif</a>
      @endfor
    </nav>
    <form class="filters" role="search" method="post" action="${url}/search" hx-post="${url}/search" autocomplete="off">
      <input type="hidden" name="show" value="${query.show()}">
      <input class="grow" type="search" name="q" value="${query.text()}" aria-label="Name, prefix, id or secret" placeholder="Name, prefix, id, or a whole secret" spellcheck="false">
      <input name="owner" value="${query.owner()}" aria-label="Exact owner" placeholder="Exact owner" spellcheck="false" autocapitalize="off">
      <button type="submit">Search</button>
    </form>
    <div class="card flush">
      @if(!keys.isEmpty())
        @template.keys.table(keys = keys)
      @elseif(query.isFiltered())
        @template.parts.empty(title = "No keys match", body = @`Change the search, or <a href="${url}">show all keys</a>.`)
      @else
        @template.parts.empty(title = "No keys yet", body = @`Create the first one, or bring yours along with <code>keyward import</code>. To look around first, run <code>keyward demo</code>.`)
      @endif
    </div>
  @endif
  @if(form != null)
    @template.forms.dialog(id = "create", title = "Create a key", action = url, submit = "Create key", body = @`
      <label class="field">Owner
        <input name="owner" value="${query.owner()}" required spellcheck="false" autocapitalize="off">
        <span class="hint">The user, team or project that holds it, as your own system names them.</span>
      </label>
      @template.forms.keyFields(form = form)
    `)
  @endif
`)
