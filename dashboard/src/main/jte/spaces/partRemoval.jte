@import com.fasterxml.jackson.databind.JsonNode
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.spaces.SpacePart
@param String space
@param String version
@param SpacePart part
@param String key
@param JsonNode entry
@param int entries
@template.forms.dialog(id = "part", title = "Remove " + part.nameOf(key, entry) + "?", action = Urls.spacePart(space, part.id()) + "/remove", submit = "Remove " + part.noun(), danger = true, body = @`
  <input type="hidden" name="version" value="${version}">
  <input type="hidden" name="entry" value="${key}">
  <p>Checks follow the change at once.</p>
  @if(entries == 1)
    <p class="notice warn">It is the last one. ${part.whenEmpty()}</p>
  @endif
`)
