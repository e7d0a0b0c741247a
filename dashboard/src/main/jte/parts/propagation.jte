@import dev.keyward.dashboard.html.Formats
@import dev.keyward.schemas.answers.Propagation
@param Propagation propagation
@if(propagation != null && propagation.confirmed())
  <p class="notice good">Confirmed by ${propagation.verifiers()} of ${Formats.count(propagation.verifiers(), "verifier")}. It is in force everywhere.</p>
@elseif(propagation != null)
  <div class="notice warn">
    @if(propagation.pending().isEmpty())
      <p>It is stored, but the verifiers could not be asked whether they have it. The Fleet page shows how they stand.</p>
    @else
      <p>Confirmed by ${propagation.verifiers() - propagation.pending().size()} of ${Formats.count(propagation.verifiers(), "verifier")}. It is stored, but these may still answer as before:</p>
      <ul>
        @for(var one : propagation.pending())
          <li><strong>${one.id()}</strong> in ${one.region()}, until @if(one.answersUntil() == null)it catches up@else@template.parts.moment(time = one.answersUntil()) at the latest@endif</li>
        @endfor
      </ul>
    @endif
  </div>
@endif
