@import dev.keyward.dashboard.forms.Setting
@import dev.keyward.dashboard.forms.SettingsForm
@import dev.keyward.schemas.fields.FieldKind
@import dev.keyward.schemas.spaces.Space
@import java.util.List
@param SettingsForm form
@param List<Setting> settings
@for(var setting : settings)
  !{var field = setting.field();}
  @if(setting.is(FieldKind.NAME))
    <label class="field">${field.label()}
      <input name="${field.json()}" value="${setting.text()}" required>
    </label>
  @elseif(setting.is(FieldKind.TEXT))
    <label class="field"><span>${field.label()} <span class="hint">optional</span></span>
      <textarea name="${field.json()}" rows="1">${setting.text()}</textarea>
    </label>
  @elseif(setting.is(FieldKind.SCOPES))
    @template.forms.scopes(picker = form.pickerFor(setting), name = field.json(), legend = field.label(), hint = form.scopeHint())
  @elseif(setting.is(FieldKind.EXPIRY) && form.asksForExpiry(setting))
    <label class="field">${field.label()} on
      <input type="date" name="${field.json()}" value="${setting.text()}" required="${form.expiry() == Space.Expiry.REQUIRED}">
      <span class="hint">${form.expiryHint()}</span>
    </label>
    <div class="presets dates">
      @for(var preset : form.expiryPresets().entrySet())
        <button type="button" class="small" data-expiry="${preset.getValue().toString()}">In ${preset.getKey()} days</button>
      @endfor
    </div>
  @elseif(setting.is(FieldKind.ADDRESSES))
    <label class="field">${field.label()}
      <input class="mono" name="${field.json()}" value="${setting.text()}" spellcheck="false">
      <span class="hint">Such as 203.0.113.10, 2001:db8::/32. Leave it empty for anywhere.</span>
    </label>
  @elseif(setting.is(FieldKind.LIMITS))
    <label class="field">${field.label()}
      <input name="${field.json()}" value="${setting.text()}">
      <span class="hint">Such as 60 per minute, 5000 per calendar month; or unlimited. Leave it empty for the ${form.plans().isEmpty() ? "space's" : "plan's"} own.</span>
    </label>
  @elseif(setting.is(FieldKind.PLAN) && !(form.plans().isEmpty() && setting.value() == null))
    <label class="field">${field.label()}
      <select name="${field.json()}">
        <option value="">The space's default</option>
        @for(var plan : form.plans())
          <option value="${plan}" selected="${plan.equals(setting.text())}">${plan}</option>
        @endfor
      </select>
    </label>
  @elseif(setting.is(FieldKind.DAY_OF_MONTH))
    <label class="field">${field.label()}
      <input type="number" min="1" max="31" name="${field.json()}" value="${setting.text()}">
      <span class="hint">The day on which monthly limits start again. Leave it empty for the first.</span>
    </label>
  @elseif(setting.is(FieldKind.META))
    <label class="field">${field.label()}
      <textarea class="mono" name="${field.json()}" rows="3" spellcheck="false">${setting.text()}</textarea>
      <span class="hint">A JSON object, which the owner does not see.</span>
    </label>
  @endif
@endfor
