@import dev.keyward.dashboard.html.PagedList
@param PagedList<?> listing
@param String within
<%-- The next part of the list takes the place of the entry that holds this. --%>
@if(listing.more() != null)
  <button type="button" id="more" hx-get="${listing.more()}" hx-select="${within} > *" hx-target="closest .more" hx-swap="outerHTML"
          hx-sync="this:drop" hx-trigger="${listing.searching() ? "load, click" : "click"}">${listing.searching() ? "Searching further back…" : "Show more"}</button>
@else
  <span class="hint">The search has reached the end, and nothing further matches.</span>
@endif
