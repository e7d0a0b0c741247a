@import dev.keyward.dashboard.forms.SettingsForm
@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.keys.KeySearch
@import dev.keyward.schemas.answers.KeyAnswer
@import dev.keyward.schemas.answers.SummaryAnswer
@import java.util.List
@import java.util.Set
@param PageFrame frame
@param KeySearch query
@param SummaryAnswer summary
@param PagedList<KeyAnswer> keys
@param Set<String> offOwners
@param List<PageFrame.SpaceLink> spaces
@param SettingsForm form
!{var url = Urls.keys(query.space());}
@template.layout.dashboard(frame = frame, body = @`
  <header class="top">
    <div>
      <h1>${frame.title()}</h1>
      @if(spaces != null)
        <p class="lead">They open this dashboard, the admin API and the command line. Give each person or program its own.</p>
      @endif
    </div>
    @if(form != null)
      <div class="actions">
        <button type="button" id="open-revoke-selected" class="risky" data-open="revoke-selected" hidden>Revoke <span data-selected></span></button>
        <button type="button" id="open-create" class="primary" data-open="create">Create key</button>
      </div>
    @endif
  </header>
  @if(spaces == null && form != null && keys != null && !query.isFiltered() && !keys.continued() && keys.items().size() <= 3 && keys.items().stream().allMatch(key -> key.lastUsedAt() == null))
    @template.keys.firstSteps(space = query.space(), hasKey = !keys.isEmpty())
  @endif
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
        @template.keys.table(keys = keys, offOwners = offOwners, selectable = form != null)
      @elseif(query.isFiltered())
        @template.parts.empty(title = "No keys match", body = @`Change the search, or <a href="${url}">show all keys</a>.`)
      @elseif(spaces != null)
        @template.parts.empty(title = "No admin keys yet", body = @`Create one with a role, and lock the root key away.`)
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
      @if(spaces != null)
        @template.keys.roles(spaces = spaces)
      @endif
      @template.forms.keyFields(form = form)
    `)
    @template.forms.dialog(id = "revoke-selected", title = "Revoke the selected keys?", action = url + "/revoke", submit = "Revoke keys", danger = true, body = @`
      <p>Every request with <span data-selected></span> will be refused. <strong>This cannot be undone.</strong></p>
      @template.forms.reason()
    `)
  @endif
`)
