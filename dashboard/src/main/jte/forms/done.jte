@import dev.keyward.schemas.answers.Propagation
@import java.util.List
@param String message
@param Propagation propagation = null
@param boolean important = false
@param List<String> warnings = List.of()
@if(important || !warnings.isEmpty() || (propagation != null && !propagation.confirmed()))
  <dialog aria-labelledby="outcome-title">
    <h2 id="outcome-title">${message}</h2>
    <div class="body">@template.parts.propagation(propagation = propagation)@template.parts.warnings(warnings = warnings)</div>
    <footer><button type="button" class="primary" data-close>Done</button></footer>
  </dialog>
@else
  <p class="toast">${message}</p>
@endif
