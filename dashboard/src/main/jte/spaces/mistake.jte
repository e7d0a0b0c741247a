@import dev.keyward.dashboard.spaces.IdlePreview
@import java.util.List
@param int line = 0
@param String message = null
@param List<String> warnings = List.of()
@param IdlePreview idle = null
@if(idle != null)
  @template.spaces.idleKeys(idle = idle)
@endif
@if(!warnings.isEmpty())
  @template.parts.warnings(warnings = warnings)
@elseif(message == null)
  <span class="fine">No mistakes found.</span>
@else
  <span class="wrong" data-line="${line}" data-message="${message}">Line ${line}: ${message}</span>
@endif
