@import dev.keyward.dashboard.audit.AuditEntry
@import java.util.List
@param List<AuditEntry> events
@param String next
<span id="news" hx-get="${next}" hx-trigger="every 1s" hx-sync="this:drop" hx-swap="outerHTML" data-poll></span>
@if(!events.isEmpty())
  <ol hx-swap-oob="afterbegin:#events">@template.audit.events(events = events)</ol>
@endif
