import type { FarFrom } from '@/lib/core/networks/networks';
import { UNTRUSTED_IP, type Whereabouts, whereaboutsOf } from '@/lib/core/networks/networks';
import type { Log } from '@/lib/platform/base/log';
import type { RequestContext } from '@/lib/platform/http/context';
import { isPrivateAddress, onSameNetwork } from '@/lib/platform/http/ip-address';

const warned = new WeakSet<Log>();

/** The screen as this phone finds it: the very same private address is in doubt too. */
export function screenSeenBy<Screen extends Whereabouts>({ address }: RequestContext, screen: Screen): Screen {
  return screen.address === address && isPrivateAddress(address) ? { ...screen, addressInDoubt: true } : screen;
}

/** An IP address that many share proves nothing, so it is near nobody. */
export function isNearScreen(phone: RequestContext, screen: Whereabouts): boolean {
  const { settings, log } = phone.services;
  if (!screenSeenBy(phone, screen).addressInDoubt && !whereaboutsOf(phone).addressInDoubt) {
    return onSameNetwork(screen.address, phone.address, settings.PUBLIC_URL);
  }
  if (!warned.has(log)) {
    log.warn(
      'A login came through a proxy that TRUST_PROXY does not cover, or that sends no X-Forwarded-For, or through a NAT. ' +
        'Its devices count as being on different networks. "scanpass doctor" checks the setting.',
    );
  }
  warned.add(log);
  return false;
}

export function isInOtherCountry({ services: { places }, address }: RequestContext, screen: Whereabouts): boolean {
  const [ours, theirs] = [address, screen.address].map((one) => places.locate(one, 'en')?.place.country);
  return ours !== undefined && theirs !== undefined && ours !== theirs;
}

export const trustedAddressOf = ({ address, addressInDoubt }: Whereabouts): string =>
  addressInDoubt ? UNTRUSTED_IP : address;

/** For one step between a screen and the phone that is asking. `entering` is the one of them that is let in. */
export function farFromStep(phone: RequestContext, screen: Whereabouts, entering: Whereabouts): FarFrom {
  return isNearScreen(phone, screen) ? [] : [trustedAddressOf(entering)];
}
