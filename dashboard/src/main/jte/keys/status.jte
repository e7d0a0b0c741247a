@import dev.keyward.schemas.answers.KeyAnswer
@import dev.keyward.schemas.keys.KeyStatus
@param KeyAnswer key
@param boolean ownerIsOff
@if(ownerIsOff && key.is(KeyStatus.ACTIVE))<span class="badge off">Access off</span>@else@template.parts.status(status = key.status())@endif