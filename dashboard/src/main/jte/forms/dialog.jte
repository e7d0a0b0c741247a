@import dev.keyward.dashboard.forms.PostedForm
@import gg.jte.Content
@param String id
@param String title
@param String action
@param String submit
@param Content body
@param boolean danger = false
<dialog id="${id}" aria-labelledby="${id}-title">
  <form id="${id}-form" method="post" action="${action}" hx-post="${action}" hx-target="#outcome" hx-sync="this:drop" autocomplete="off">
    <h2 id="${id}-title"><bdi>${title}</bdi></h2>
    <div class="body">
      <input type="hidden" name="once" value="${PostedForm.newIdempotencyKey()}">
      ${body}
    </div>
    <footer>
      <p class="problem" role="alert"></p>
      <button type="button" data-close autofocus="${danger}">Cancel</button>
      <button type="submit" class="${danger ? "danger" : "primary"}">${submit}</button>
    </footer>
  </form>
</dialog>
