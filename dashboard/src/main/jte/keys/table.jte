@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PagedList
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.keys.KeyWarnings
@import dev.keyward.schemas.answers.KeyAnswer
@import dev.keyward.schemas.keys.KeyStatus
@import java.util.Set
@param PagedList<KeyAnswer> keys
@param Set<String> offOwners
@param boolean selectable = false
<table class="list keys${selectable ? " selectable" : ""}">
  <thead>
    <tr><th>@if(selectable)<input type="checkbox" id="select-all" aria-label="Select all keys shown">@endif Key</th><th>Owner</th><th>Scopes</th><th>Status</th><th>Last used</th><th>Expires</th></tr>
  </thead>
  <tbody id="rows">
    @for(var key : keys.items())
      <tr class="${key.status()}">
        <td>@if(selectable && !key.is(KeyStatus.REVOKED))<input type="checkbox" name="key.${key.id().value()}" form="revoke-selected-form" aria-label="Select ${key.name()}" data-selects>@endif<a class="name" href="${Urls.key(key)}"><bdi>${key.name()}</bdi></a> <code class="prefix">${Formats.prefix(key)}</code></td>
        <td data-label="Owner"><a class="quiet" href="${Urls.owner(key.space(), key.owner())}"><bdi>${key.owner()}</bdi></a></td>
        <td data-label="Scopes">@template.parts.scopes(scopes = key.scopes(), most = 2)</td>
        <td data-label="Status">@template.keys.status(key = key, ownerIsOff = offOwners.contains(key.owner()))@if(KeyWarnings.isLeaked(key)) @template.parts.status(status = "leaked")@endif</td>
        <td data-label="Last used">@template.parts.time(time = key.lastUsedAt())</td>
        <td data-label="Expires" class="expiry">@template.parts.time(time = key.expiresAt())</td>
      </tr>
    @endfor
    @template.parts.moreRow(listing = keys, columns = 6)
  </tbody>
</table>
