@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.schemas.answers.OwnerAnswer
@import java.util.List
@param PageFrame frame
@param List<String> plans
@param String plan
@param String space
@param String text
@param PagedList<OwnerAnswer> owners
@param long total
@template.layout.dashboard(frame = frame, body = @`
  <header class="top">
    <div>
      <h1>Owners</h1>
      <p class="lead">The users, teams or projects that hold keys: ${Formats.number(total)} so far. They need no creating: any name can be opened.</p>
    </div>
  </header>
  <form class="filters" role="search" action="${Urls.owners(space)}">
    <input class="grow" type="search" name="q" value="${text}" aria-label="Part of a name" placeholder="Part of a name" spellcheck="false" autocapitalize="off">
    @if(!plans.isEmpty())
      <select name="plan" aria-label="Plan">
        <option value="">Any plan</option>
        @for(var name : plans)
          <option value="${name}" selected="${name.equals(plan)}">${name}</option>
        @endfor
      </select>
    @endif
    <button type="submit">Search</button>
  </form>
  @if(!text.isEmpty())
    <p><a href="${Urls.owner(space, text)}">Open the owner named exactly <bdi>${text}</bdi></a></p>
  @endif
  <div class="card flush">
    @if(owners.isEmpty() && !(text.isEmpty() && plan.isEmpty()))
      @template.parts.empty(title = "No owners match", body = @`Change the search, or <a href="${Urls.owners(space)}">show all owners</a>.`)
    @elseif(owners.isEmpty())
      @template.parts.empty(title = "No owners yet", body = @`An owner appears here with their first key. <a href="${Urls.keys(space)}">Create one</a>, or search for a name to open it.`)
    @else
      <table class="list">
        <thead><tr><th>Owner</th><th>API access</th>@if(!plans.isEmpty())<th>Plan</th>@endif<th>Keys</th><th>Denied scopes</th></tr></thead>
        <tbody id="rows">
          @for(var owner : owners.items())
            <tr>
              <td><a class="name" href="${Urls.owner(owner)}"><bdi>${owner.owner()}</bdi></a></td>
              <td data-label="API access">@template.parts.status(status = owner.enabled() ? "on" : "off")@if(owner.switchedOffByOwner()) <span class="hint">by the owner</span>@endif</td>
              @if(!plans.isEmpty())
                <td data-label="Plan">${owner.plan()}</td>
              @endif
              <td data-label="Keys">${Formats.number(owner.liveKeys())}</td>
              <td data-label="Denied">@template.parts.scopes(scopes = owner.deniedScopes(), most = 3)</td>
            </tr>
          @endfor
          @template.parts.moreRow(listing = owners, columns = plans.isEmpty() ? 4 : 5)
        </tbody>
      </table>
    @endif
  </div>
`)
