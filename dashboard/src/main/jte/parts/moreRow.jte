@import dev.keyward.dashboard.html.PagedList
@param PagedList<?> listing
@param int columns
@if(listing.more() != null || listing.items().isEmpty())
  <tr class="more"><td colspan="${columns}">@template.parts.more(listing = listing, within = "#rows")</td></tr>
@endif
