// The gate's recipes in the docs, for one origin. A test holds the two together.

import type { ProxyAddresses } from './proxy-addresses';

/** Caddy drops these by a pattern. The nginx and Traefik recipes name each. */
const UNDERSCORED_HEADERS = [
  'Remote_Id',
  'Remote_User',
  'Remote_Name',
  'Remote_Email',
  'Remote_Groups',
  'X_Forwarded_Proto',
  'X_Forwarded_Host',
  'X_Forwarded_For',
  'X_Real_IP',
];

function listening({ protocol, port, hostname }: URL): string {
  const name = `server_name ${hostname};`;
  const files = `/etc/ssl/${hostname.split('.')[0]}`;
  const lines =
    protocol === 'https:'
      ? [`listen ${port || 443} ssl;`, name, `ssl_certificate ${files}.pem;`, `ssl_certificate_key ${files}.key;`]
      : [`listen ${port || 80};`, name];
  return lines.map((line) => `  ${line}`).join('\n');
}

export function nginxRecipe(origin: string, { scanpass, site }: ProxyAddresses): string {
  return `map $http_upgrade $site_connection {
  "" close;
  default upgrade;
}

server {
${listening(new URL(origin))}

  # Room for uploads, long URLs and many cookies.
  client_max_body_size 100m;
  large_client_header_buffers 4 32k;
  proxy_buffer_size 16k;
  proxy_buffers 8 16k;
  proxy_http_version 1.1;

  # What the site is told. A location that sets any header of its own gets none of these.
  proxy_set_header Host $http_host;
  proxy_set_header Cookie $gate_cookies;
  proxy_set_header Upgrade $http_upgrade;
  proxy_set_header Connection $site_connection;
  proxy_set_header X-Forwarded-Proto $scheme;
  proxy_set_header X-Forwarded-Host $http_host;
  proxy_set_header X-Forwarded-For $remote_addr;
  proxy_set_header X-Real-IP $remote_addr;
  proxy_set_header Forwarded "";
  proxy_set_header Remote-Id $gate_id;
  proxy_set_header Remote-User $gate_user;
  proxy_set_header Remote-Name $gate_name;
  proxy_set_header Remote-Email $gate_email;
  proxy_set_header Remote-Groups $gate_groups;
  # Many frameworks read these as the same headers.
${UNDERSCORED_HEADERS.map((header) => `  proxy_set_header ${header} "";`).join('\n')}

  location / {
    auth_request /.scanpass-check;
    auth_request_set $gate_next $upstream_http_location;
    auth_request_set $gate_id $upstream_http_remote_id;
    auth_request_set $gate_user $upstream_http_remote_user;
    auth_request_set $gate_name $upstream_http_remote_name;
    auth_request_set $gate_email $upstream_http_remote_email;
    auth_request_set $gate_groups $upstream_http_remote_groups;
    # The visitor's cookies, less Scanpass's.
    auth_request_set $gate_cookies $upstream_http_site_cookie;
    error_page 401 = @signed_out;
    error_page 403 = @not_allowed;
    proxy_pass http://${site};
    # nginx would close a WebSocket after a quiet minute.
    proxy_read_timeout 1h;
  }

  location = /.scanpass-check {
    internal;
    proxy_pass http://${scanpass}/api/gate/nginx?strip_cookies=1;
    # The answer holds the site's cookies.
    proxy_buffer_size 48k;
    proxy_buffers 4 48k;
    # The body is not sent, but its size would be judged again.
    client_max_body_size 0;
    proxy_pass_request_body off;
    proxy_set_header Content-Length "";
    proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
    # Spelt out: with $http_host, a visitor could name another site and be judged by its rule.
    proxy_set_header X-Original-URL ${origin}$request_uri;
  }

  location ^~ /.scanpass/ {
    # Queries hold one-time tickets.
    access_log off;
    proxy_pass http://${scanpass};
    proxy_redirect off;
    proxy_set_header Host $http_host;
    proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
  }

  # Pages go on to Scanpass. Scripts get the status.
  location @signed_out {
    if ($http_accept !~ text/html) { return 401; }
    return 302 $gate_next;
  }
  location @not_allowed {
    if ($http_accept !~ text/html) { return 403; }
    if ($gate_next = "") { return 403; }
    return 302 $gate_next;
  }
}
`;
}

export function caddyRecipe(origin: string, { scanpass, site }: ProxyAddresses): string {
  return String.raw`${origin} {
	handle /.scanpass/* {
		reverse_proxy ${scanpass}
	}
	handle {
		route {
			request_header -Remote-*
			request_header -Remote_*
			request_header -X_Forwarded_*
			request_header -X_Real_IP
			forward_auth ${scanpass} {
				uri /api/gate/forwarded?strip_cookies=1
				header_up X-Forwarded-Host ${new URL(origin).host}
				header_up -Upgrade
				copy_headers Remote-Id Remote-User Remote-Name Remote-Email Remote-Groups
			}
			reverse_proxy ${site} {
				header_up X-Real-IP {remote_host}
				header_up -Forwarded
				# $1 is empty. With "" in its place, Caddy would set the header.
				header_up Cookie "()(^|;)\s*(__Host-)?scanpass_[^;]*" "$1"
				header_up Cookie "()^;\s*" "$1"
			}
		}
	}
}
`;
}

export function traefikRecipe(origin: string, { scanpass, site }: ProxyAddresses): string {
  const { hostname, protocol } = new URL(origin);
  const name = hostname.replace(/\W+/g, '-');
  const tls = protocol === 'https:' ? '\n      tls: {}' : '';
  return `http:
  routers:
    ${name}:
      rule: Host(\`${hostname}\`)
      middlewares: [strip-identity, scanpass]
      service: ${name}${tls}
    ${name}-scanpass:
      rule: Host(\`${hostname}\`) && PathPrefix(\`/.scanpass/\`)
      service: scanpass${tls}
  middlewares:
    strip-identity:
      headers:
        customRequestHeaders:
          Forwarded: ''
          Remote-Id: ''
          Remote-User: ''
          Remote-Name: ''
          Remote-Email: ''
          Remote-Groups: ''
          # Many frameworks read these as the same headers.
${UNDERSCORED_HEADERS.map((header) => `          ${header}: ''`).join('\n')}
    scanpass:
      forwardAuth:
        address: http://${scanpass}/api/gate/forwarded
        trustForwardHeader: false
        authResponseHeaders: [Remote-Id, Remote-User, Remote-Name, Remote-Email, Remote-Groups]
  services:
    ${name}: { loadBalancer: { servers: [{ url: 'http://${site}' }] } }
    scanpass: { loadBalancer: { servers: [{ url: 'http://${scanpass}' }] } }
`;
}
