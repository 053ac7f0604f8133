'use client';

import { type ReactNode, useEffect, useEffectEvent, useId, useRef } from 'react';
import { useTranslations } from 'use-intl';
import { Countdown } from '@/components/ui/countdown';
import { LargeIcon } from '@/components/ui/icon';
import { QrCode } from '@/components/ui/qr-code';
import { useDeviceName } from '@/components/ui/use-device-name';
import type { HandoverAction, HandoverOptions, HandoverState } from '@/lib/browser/reverse-login';
import {
  resultOf,
  reverseLoginActions,
  reverseLoginIcon,
  reverseLoginMessage,
} from '@/lib/browser/reverse-login-states';
import { closedMessage } from '@/lib/browser/scene-window';
import { alsoTakenBack } from '@/lib/browser/taken-back';
import type { SceneResult, SceneView } from '@/lib/shared/api-types';
import { useHandover } from './use-reverse-login';

export interface SceneProps extends Omit<HandoverOptions, 'create' | 'onChange'> {
  /** A scene of scanpass.yaml, or the built-in `account`. */
  name: string;
  /** Added to the query of the scene's callback. */
  params?: Record<string, string>;
  /** A `panel` covers half of the window, and leaves the rest, such as a playing video, alone. */
  layout?: 'card' | 'panel';
  /** Adds a Close button; Escape calls it too. */
  onClose?: () => void;
  /** For a scene with `result_from`. After `failed`, it may be called again. */
  onResult?: (result: SceneResult) => void;
}

function Stage({ state }: { state: HandoverState }): ReactNode {
  const t = useTranslations('scene');
  const deviceName = useDeviceName();
  if ('code' in state) return <QrCode url={state.code.qr_url} label={t('qrLabel')} />;
  return (
    <>
      <LargeIcon {...reverseLoginIcon(state)} />
      {'phone' in state && (
        <>
          <p className="nick">{deviceName(state.phone.device)}</p>
          <p className="hint">{state.phone.address}</p>
        </>
      )}
    </>
  );
}

export function Scene({ name, params, ...rest }: SceneProps): ReactNode {
  return <ReverseLoginView create={{ scene: name, params }} {...rest} />;
}

interface ReverseLoginViewProps extends Omit<SceneProps, 'name' | 'params'>, Pick<HandoverOptions, 'create'> {
  /** For a code that has no scene to name it. */
  heading?: Omit<SceneView, 'name'>;
}

export function ReverseLoginView({ heading, layout, onClose, onResult, ...options }: ReverseLoginViewProps): ReactNode {
  const { scene = heading, ...reverseLogin } = useHandover(options);
  const { outcome, message } = reverseLogin.result ?? {};
  const report = useEffectEvent((result: SceneResult) => onResult?.(result));
  useEffect(() => {
    if (outcome) report({ outcome, message });
  }, [outcome, message]);
  return <SceneContent scene={scene} layout={layout} onClose={onClose} {...reverseLogin} />;
}

interface SceneFaceProps extends Pick<SceneProps, 'layout' | 'onClose'> {
  scene?: Omit<SceneView, 'name'>;
  state: HandoverState;
  act: (action: HandoverAction) => void;
}

/** Only draws, so the console's preview can use it with no code behind it. */
export function SceneContent({ scene, state, act, layout = 'card', onClose }: SceneFaceProps): ReactNode {
  const t = useTranslations('scene');
  const whyClosed = useTranslations('brand');
  const titleId = useId();
  const closed = closedMessage(state);
  const section = useRef<HTMLElement>(null);
  const { phase } = state;
  const also = state.phase === 'revoked' && alsoTakenBack(state.takenBack, t);
  const isClosable = onClose !== undefined;
  // The focus follows the task, unless the user has taken it elsewhere. After a success it goes to Close, which undoes nothing.
  useEffect(() => {
    const { activeElement, body } = document;
    if (!isClosable || (activeElement !== body && !section.current?.contains(activeElement))) return;
    const buttons = Array.from(section.current?.querySelectorAll('button') ?? []);
    (phase === 'redeemed' ? buttons.pop() : buttons[0])?.focus({ preventScroll: phase !== 'requested' });
  }, [phase, isClosable]);

  return (
    <section
      ref={section}
      className={`scene scene-${layout}`}
      aria-labelledby={titleId}
      onKeyDown={({ key }) => key === 'Escape' && onClose?.()}
    >
      {scene?.picture_url && <img className="scene-picture" src={scene.picture_url} alt="" />}
      <div className="heading">
        <h2 id={titleId}>{scene?.title ?? t('title')}</h2>
        {scene?.text && <p className="hint">{scene.text}</p>}
      </div>
      <div className="code-box" data-phase={state.phase}>
        <div className="code-state" role="status">
          <div className="stage">
            <Stage state={state} />
          </div>
          <p className="instruction">
            {closed ? whyClosed(closed) : (resultOf(state)?.message ?? t(reverseLoginMessage(state)))}
            {also && ` ${also}`}
          </p>
        </div>
        {state.phase === 'waiting' && <Countdown deadline={state.deadline} />}
        <div className="scene-actions">
          {reverseLoginActions(state).map((action) => (
            <button key={action} type="button" className="button" onClick={() => act(action)}>
              {t(action)}
            </button>
          ))}
        </div>
      </div>
      {onClose && (
        <button type="button" className="quiet" autoFocus onClick={onClose}>
          {t('close')}
        </button>
      )}
    </section>
  );
}
