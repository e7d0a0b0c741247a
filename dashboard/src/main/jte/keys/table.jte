@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.keys.KeyWarnings
@import dev.keyward.schemas.answers.KeyAnswer
@param PagedList<KeyAnswer> keys
<table class="list keys">
  <thead>
    <tr><th>Key</th><th>Owner</th><th>Scopes</th><th>Status</th><th>Last used</th><th>Expires</th></tr>
  </thead>
  <tbody id="rows">
    @for(var key : keys.items())
      <tr class="${key.status()}">
        <td><a class="name" href="${Urls.key(key)}"><bdi>${key.name()}</bdi></a> <code class="prefix">${Formats.prefix(key)}</code></td>
        <td data-label="Owner"><a class="quiet" href="${Urls.owner(key.space(), key.owner())}"><bdi>${key.owner()}</bdi></a></td>
        <td data-label="Scopes">@template.parts.scopes(scopes = key.scopes(), most = 2)</td>
        <td data-label="Status">@template.parts.status(status = key.status())@if(KeyWarnings.isLeaked(key)) @template.parts.status(status = "leaked")@endif</td>
        <td data-label="Last used">@template.parts.time(time = key.lastUsedAt())</td>
        <td data-label="Expires" class="expiry">@template.parts.time(time = key.expiresAt())</td>
      </tr>
    @endfor
    @template.parts.moreRow(listing = keys, columns = 6)
  </tbody>
</table>
