export interface Merchant {
  address?: string;
  companyLogo?: string;
  companyName?: string;
  companyRegistryCode?: string;
  companyVatNumber?: string;
  countryCode?: string;
  countryName?: string;
  createTime?: number;
  email?: string;
  homeUrl?: string;
  host?: string;
  id?: number;
  location?: string;
  name?: string;
  phone?: string;
  timeZone?: string;
  type?: number;
  userId?: number;
}

export interface MerchantMemberDetail {
  createTime?: number;
  currentDeviceIdentity?: string;
  deviceList?: MerchantMemberDevice[] | null;
  email?: string;
  firstName?: string;
  id?: number;
  isBlankPasswd?: boolean;
  isOwner?: boolean;
  lastName?: string;
  MemberGroupPermission?: Record<string, unknown> | null;
  MemberRoles?: MerchantRole[] | null;
  merchantId?: number;
  mobile?: string;
  oauthAccounts?: Oauth[] | null;
  status?: number;
  totpType?: number;
}

export interface MerchantMemberDevice {
  currentDevice?: boolean;
  identity?: string;
  ipAddress?: string;
  lastActiveTime?: number;
  lastLoginTime?: number;
  lastTotpVerificationTime?: number;
  name?: string;
  status?: boolean;
}

export interface MerchantRole {
  createTime?: number;
  id?: number;
  merchantId?: number;
  permissions?: MerchantRolePermission[] | null;
  role?: string;
}

export interface MerchantRolePermission {
  group?: string;
  permissions?: string[] | null;
}

export interface Oauth {
  email?: string;
  emailVerified?: boolean;
  image?: string;
  name?: string;
  provider?: string;
  providerId?: string;
}
