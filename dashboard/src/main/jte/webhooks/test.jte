@import dev.keyward.schemas.webhooks.DeliveryAttempt
@param DeliveryAttempt attempt
<dialog aria-labelledby="outcome-title">
  <h2 id="outcome-title">${attempt.delivered() ? "The test arrived" : "The test failed"}</h2>
  <div class="body">
    <p class="notice ${attempt.delivered() ? "good" : "bad"}">${attempt.summary()}</p>
    @if(attempt.answer() != null)
      <p>Its answer began: <bdi class="answer">${attempt.answer()}</bdi></p>
    @endif
  </div>
  <footer><button type="button" class="primary" data-close>Done</button></footer>
</dialog>
