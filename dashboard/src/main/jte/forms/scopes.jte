@import dev.keyward.dashboard.forms.PostedForm
@import dev.keyward.dashboard.forms.ScopePicker
@param ScopePicker picker
@param String name
@param String legend
@param String hint
@if(!picker.offered().isEmpty())
  <fieldset>
    <legend>${legend}</legend>
    @template.forms.presets(picker = picker)
    <div class="choices">
      @for(var scope : picker.offered())
        <label>
          <input type="checkbox" name="${PostedForm.boxPrefix(name)}${scope.name()}" checked="${picker.chosen().contains(scope.name())}">
          <code>${scope.name()}</code>
          <span class="hint">${scope.description()}@if(!scope.grants().isEmpty()) (grants ${String.join(", ", scope.grants())})@endif@if(scope.needsOptIn()) (opt-in)@endif</span>
        </label>
      @endfor
    </div>
  </fieldset>
@endif
@if(picker.typing())
  <label class="field">${picker.offered().isEmpty() ? legend : "Wildcards and other scopes"}
    <input class="mono" name="${name}" value="${picker.typed()}" spellcheck="false" autocapitalize="off" data-typed-scopes>
    <span class="hint">${hint}</span>
  </label>
@endif
@if(picker.offered().isEmpty())
  @template.forms.presets(picker = picker)
@endif
