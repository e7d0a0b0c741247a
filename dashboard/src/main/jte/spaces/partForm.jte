@import com.fasterxml.jackson.databind.JsonNode
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.spaces.SpaceInput
@import dev.keyward.dashboard.spaces.SpacePart
@param String space
@param String version
@param SpacePart part
@param String key
@param JsonNode entry
@param int entries
!{var isNew = key.isEmpty() && part.shape() != SpacePart.Shape.FIELDS;}
@template.forms.dialog(id = "part", title = (isNew ? "Add a " : "Edit the ") + part.noun(), action = Urls.spacePart(space, part.id()), submit = "Save", body = @`
  <input type="hidden" name="version" value="${version}">
  <input type="hidden" name="entry" value="${key}">
  @if(part.shape() == SpacePart.Shape.MAP)
    <label class="field">Name
      <input class="mono" name="place" value="${key}" required readonly="${!isNew}" spellcheck="false" autocapitalize="off">
    </label>
  @endif
  @for(var input : part.inputs())
    @if(input.kind() == SpaceInput.Kind.BOX)
      <label class="check"><input type="checkbox" name="${input.field()}" checked="${!input.text(entry).isEmpty()}"> ${input.label()}</label>
    @else
      <label class="field">${input.label()}
        <input name="${input.field()}" value="${input.text(entry)}" spellcheck="false" autocapitalize="off">
        @if(!input.hint().isEmpty())<span class="hint">${input.hint()}</span>@endif
      </label>
    @endif
  @endfor
  @if(part.shape() == SpacePart.Shape.LIST)
    <label class="field">Position
      <input type="number" name="place" min="1" max="${isNew ? entries + 1 : entries}" value="${isNew ? String.valueOf(entries + 1) : key}" required>
      @if(part.id().equals("routes"))<span class="hint">The first route that matches decides.</span>@endif
    </label>
  @endif
`)
