@import dev.keyward.schemas.events.EventType
@import java.util.List
@param String url = null
@param String description = null
@param List<String> types = null
<label class="field">URL
  <input name="url" type="url" value="${url}" placeholder="https://example.com/hooks/keyward" required spellcheck="false" autocapitalize="off">
</label>
<label class="field"><span>Description <span class="hint">optional</span></span>
  <input name="description" value="${description}">
</label>
<fieldset>
  <legend>Events <span class="hint">tick none for all</span></legend>
  <div class="choices">
    @for(var type : EventType.values())
      <label><input type="checkbox" name="type.${type.shortName()}" checked="${types != null && types.contains(type.fullName())}"> <code>${type.shortName()}</code></label>
    @endfor
  </div>
</fieldset>
