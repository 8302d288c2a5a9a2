"""Checks a launch's token. pylti1p3's own check has no leeway, spends no nonce, and has one error for all."""

from contextlib import suppress

import jwt
from pylti1p3.exception import LtiException
from pylti1p3.message_validators.deep_link import DeepLinkMessageValidator
from pylti1p3.message_validators.resource_message import ResourceMessageValidator

from courses.lti import claims
from courses.lti.addresses import origin
from courses.lti.claims import LTI, Claims
from courses.lti.launching.refusal import AGAIN, Refusal
from courses.lti.models import Launch, Platform
from courses.lti.services.platform_keys import keys_named
from courses.lti.services.transport import PlatformError

LEEWAY_SECONDS = 60

_ALGORITHMS = ["RS256", "RS384", "RS512"]
_EDIT = "An administrator can correct it in Parsegrade's dashboard, under LMS platforms."


def verified(launch: Launch, token: str) -> Claims:
    platform = launch.platform
    message = _signed(platform, token)
    if message.get("iss") != platform.issuer:
        cause = "The launch comes from another issuer than the one registered."
        raise Refusal("issuer", cause, _EDIT, issuer=message.get("iss"), registered=platform.issuer)
    audience = message["aud"] if isinstance(message.get("aud"), list) else [message.get("aud")]
    party = message.get("azp", audience[0] if len(audience) == 1 else None)
    if platform.client_id not in audience or party != platform.client_id:
        cause = "The launch is meant for another client ID than the one registered."
        raise Refusal("audience", cause, _EDIT, audience=message.get("aud"), registered=platform.client_id)
    if message.get("nonce") != launch.nonce:
        raise Refusal("nonce", "The launch's nonce is used, or belongs to another login.", AGAIN)
    if (deployment := claims.exact(message.get(LTI + "deployment_id"))) not in platform.deployment_ids:
        remedy = (
            f"An administrator can add this deployment ID to “{platform}”, under LMS platforms in Parsegrade. "
            "Canvas gives a new one whenever the app is installed again. An instructor can then open any "
            "activity, and go on with the course as it was."
        )
        raise Refusal("deployment", "This deployment is not registered.", remedy, deployment_ID=deployment)
    _check_message(platform, message)
    return message


def _signed(platform: Platform, token: str) -> Claims:
    try:
        kid = jwt.get_unverified_header(token).get("kid")
        for key in keys_named(platform, kid):
            with suppress(jwt.InvalidSignatureError, jwt.InvalidAlgorithmError):
                return jwt.decode(
                    token,
                    key,
                    _ALGORITHMS,
                    {"verify_aud": False, "verify_sub": False, "require": ["exp", "iat"]},
                    leeway=LEEWAY_SECONDS,
                )
    except (jwt.ExpiredSignatureError, jwt.ImmatureSignatureError) as error:
        remedy = f"{AGAIN} If it happens again, an administrator should check the clocks of both servers."
        raise Refusal(
            "expiry", "The launch has expired, or is not valid yet.", remedy, detail=error
        ) from None
    except jwt.PyJWTError as error:
        remedy = "An administrator should check that the LMS has Parsegrade as an LTI 1.3 tool."
        raise Refusal("token", "The launch's token cannot be read.", remedy, 400, detail=error) from None
    except PlatformError as error:
        cause = f"The LMS's public keys cannot be fetched. {error}"
        remedy = "Try again in a moment. If it lasts, an administrator should check the public keyset URL."
        raise Refusal("keys", cause, remedy, 502, public_keyset_URL=platform.keys_url) from None
    cause = "The launch's signature matches no key at the registered public keyset URL."
    raise Refusal("signature", cause, _EDIT, key=kid, public_keyset_URL=platform.keys_url)


def _check_message(platform: Platform, message: Claims) -> None:
    if not claims.exact(message.get("sub")):
        remedy = "Sign in to the LMS: guests cannot hand in work."
        raise Refusal("anonymous", "The LMS did not say who you are.", remedy)
    remedy = "Add Parsegrade to a course in the LMS as an activity or an assignment, and open that."
    kinds = (ResourceMessageValidator(), DeepLinkMessageValidator())
    if (kind := next((each for each in kinds if each.can_validate(message)), None)) is None:
        cause = "Parsegrade does not handle this kind of launch."
        raise Refusal("message", cause, remedy, 400, message_type=message.get(LTI + "message_type"))
    try:
        kind.validate(message)
    except (LtiException, AttributeError) as error:
        raise Refusal("message", "The launch is incomplete.", remedy, 400, detail=error) from None
    if not claims.exact(claims.section(message, LTI + "context").get("id")):
        raise Refusal("context", "The launch comes from outside any course.", remedy, 400)
    if isinstance(kind, DeepLinkMessageValidator):
        return_url = claims.url(message[claims.DEEP_LINKING].get("deep_link_return_url"))
        if origin(return_url) not in platform.endpoints:
            cause = "The LMS asks for the choice to be sent to an address that is not registered."
            raise Refusal("address", cause, _EDIT, address=origin(return_url) or return_url)
    elif not claims.exact(message[LTI + "resource_link"]["id"]):
        raise Refusal("message", "The activity's ID is not valid.", remedy, 400)
