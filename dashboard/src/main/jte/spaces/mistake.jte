@import java.util.List
@param int line = 0
@param String message = null
@param List<String> warnings = List.of()
@if(!warnings.isEmpty())
  @template.parts.warnings(warnings = warnings)
@elseif(message == null)
  <span class="fine">No mistakes found.</span>
@else
  <span class="wrong" data-line="${line}" data-message="${message}">Line ${line}: ${message}</span>
@endif
