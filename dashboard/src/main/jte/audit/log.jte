@import dev.keyward.dashboard.audit.AuditEntry
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.schemas.events.Actor
@import dev.keyward.schemas.events.EventType
@import java.util.List
@import java.util.Map
@param PageFrame frame
@param String space
@param Map<String, String> filters
@param PagedList<AuditEntry> events
@param String next
@template.layout.dashboard(frame = frame, body = @`
  <header class="top">
    <div>
      <h1>Audit log</h1>
      <p class="lead">Every change in this space, newest first.</p>
    </div>
    <label class="check"><input type="checkbox" id="live" checked> Live</label>
  </header>
  <form class="filters labelled" role="search" action="${Urls.audit(space)}" autocomplete="off">
    <label class="field">Event
      <select name="type">
        <option value="">Any</option>
        @for(var type : EventType.values())
          <option value="${type.shortName()}" selected="${type.shortName().equals(filters.get("type"))}">${AuditEntry.title(type)}</option>
        @endfor
      </select>
    </label>
    <label class="field">Owner <input name="owner" value="${filters.get("owner")}" spellcheck="false" autocapitalize="off"></label>
    <%-- The pattern keeps a pasted secret out of the URL. --%>
    <label class="field">Key id <input name="key" value="${filters.get("key")}" pattern="key_[a-z2-7]{20}" title="key_ and 20 characters; not the secret" spellcheck="false" autocapitalize="off"></label>
    <label class="field">Kind of actor
      <select name="actorKind">
        <option value="">Any</option>
        @for(var kind : Actor.Kind.values())
          <option value="${kind.label()}" selected="${kind.label().equals(filters.get("actorKind"))}">${AuditEntry.title(kind)}</option>
        @endfor
      </select>
    </label>
    <label class="field">Actor id <input name="actor" value="${filters.get("actor")}" spellcheck="false" autocapitalize="off"></label>
    @if(!filters.get("via").isEmpty())
      <label class="field">Link made by <input name="via" value="${filters.get("via")}" spellcheck="false" autocapitalize="off"></label>
    @endif
    <label class="field">From <input type="date" name="from" value="${filters.get("from")}"></label>
    <label class="field">To <input type="date" name="to" value="${filters.get("to")}"></label>
    <button type="submit">Filter</button>
  </form>
  <div class="card">
    <ol class="timeline" id="events">
      @template.audit.events(events = events.items())
      @if(events.more() != null || (events.continued() && events.items().isEmpty()))
        <li class="more">@template.parts.more(listing = events, within = "#events")</li>
      @endif
    </ol>
    @template.parts.empty(title = "No events match", body = @`New ones that do will appear here. Or <a href="${Urls.audit(space)}">show all events</a>.`)
    @template.audit.news(events = List.of(), next = next)
  </div>
`)
