@import dev.keyward.dashboard.forms.ScopePicker
@param ScopePicker picker
@if(!picker.presets().isEmpty())
  <div class="presets">
    <span class="hint">Presets</span>
    @for(var preset : picker.presets().entrySet())
      <button type="button" class="small" data-preset="${String.join(" ", preset.getValue())}">${preset.getKey()}</button>
    @endfor
  </div>
@endif
