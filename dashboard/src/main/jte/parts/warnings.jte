@import java.util.List
@param List<String> warnings
@if(!warnings.isEmpty())
  <div class="notice warn">
    <p>This is legal, but likely a mistake:</p>
    <ul>
      @for(var warning : warnings)
        <li>${warning}</li>
      @endfor
    </ul>
  </div>
@endif
